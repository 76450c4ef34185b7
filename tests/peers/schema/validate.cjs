// validate.cjs FOLDER SCHEMA: prints whether each line of standard input passes the schema.
// FOLDER is where ajv is installed.
const fs = require("node:fs");
const [folder, schemaPath] = process.argv.slice(2);
const Ajv = require(require.resolve("ajv", { paths: [folder] }));

const validate = new Ajv({ strict: true }).compile(JSON.parse(fs.readFileSync(schemaPath, "utf8")));
for (const line of fs.readFileSync(0, "utf8").split("\n").filter(Boolean)) {
	console.log(validate(JSON.parse(line)));
}
