// A whole sale over a WebSocket, for a browser and for npm's ws alike. It resolves to the replies'
// ids in their order and the last screen, and leaves the socket open as `globalThis.till`.
function sale(WebSocket, url, token) {
	return new Promise((resolve) => {
		const socket = globalThis.till = new WebSocket(url), ids = [];
		let count = 0;
		const send = (request) => socket.send(JSON.stringify({ ...request, id: count++ }));
		const show = (left, right, total) =>
			send({ cmd: "show", lines: [{ left, right }, { left: "TOTAL", right: total }] });
		socket.onopen = () => {
			send({ cmd: "auth", token });
			send({ cmd: "claim", idle: true });
			send({ cmd: "watch", events: ["screen"] });
			for (let items = 1; items <= 200; items++) {
				show("Käse", "1,00 €", `${items},00 €`);
			}
			show("CHANGE", "0,50 €", "200,00 €");
		};
		socket.onmessage = ({ data }) => {
			const message = JSON.parse(data);
			if (message.ok) {
				ids.push(message.id);
			} else if (!message.event || message.lines[0].startsWith("CHANGE")) {
				resolve({ ids, lines: message.lines ?? message });
			}
		};
		socket.onerror = () => resolve("refused");
	});
}
