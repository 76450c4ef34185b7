// Writes a receipt with a logo to standard output: node receipt.cjs raster|column
// Each way of packing the logo's dots yields the bytes 1B 3D 02 once.
const ReceiptPrinterEncoder = require('@point-of-sale/receipt-printer-encoder');

const [width, height] = [128, 48];
const data = new Uint8ClampedArray(width * height * 4).fill(255);
const blacken = (x, y) => data.fill(0, (y * width + x) * 4, (y * width + x) * 4 + 3);

for (let bit = 0; bit < 24; bit++) {
  if ((0x1b3d02 >> (23 - bit)) & 1) {
    blacken(8 + bit, 30);
    blacken(60, bit);
  }
}
for (let y = 32; y < height; y++) {
  for (let x = 64; x < width; x++) {
    blacken(x, y);
  }
}

const receipt = new ReceiptPrinterEncoder({language: 'esc-pos', imageMode: process.argv[2]})
  .initialize()
  .align('center')
  .image({width, height, data}, width, height, 'threshold')
  .bold(true).line('Corner shop').bold(false)
  .align('left')
  .line('Käse            4,50')
  .barcode('4006381333931', 'ean13', 60)
  .qrcode('receipt 0042')
  .cut()
  .pulse()
  .encode();
process.stdout.write(receipt);
