// A till that uses escpos-screen. Arguments: the folder that has the packages, and a TCP port.
const [folder, port] = process.argv.slice(2);
const load = require('node:module').createRequire(`${folder}/`);
const Screen = load('escpos-screen');
const Network = load('escpos-network');

const device = new Network('127.0.0.1', Number(port));
device.open((error) => {
	if (error) throw error;
	new Screen(device, { encoding: 'cp437' })
		.clear().overwrite().cursor(false).brightness(2)
		.text('To be replaced').clearLine().moveMaxLeft().text('Café crème')
		.move(1, 2).text('TOTAL').move(16, 2).text('£4.50')
		.close(() => {});
});
