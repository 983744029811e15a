import Big from "big.js";

const grouped = /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
const plain = /^-?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,3})?$/i;

/** Reads a number field's text by the server's rules. */
export function readNumber(typed: string | undefined): Big | undefined {
  let text = typed?.trim() ?? "";
  if (grouped.test(text)) text = text.replaceAll(",", "");
  text = text.replace(/^\+/, "");
  return plain.test(text) ? new Big(text) : undefined;
}

/** Writes a number in full, with no exponent and at least the given decimals. */
export function writeNumber(number: Big, decimals = 0): string {
  const unsigned = number.eq(0) ? number.abs() : number;
  return decimals > 0 && number.round(decimals).eq(number) ? unsigned.toFixed(decimals) : unsigned.toFixed();
}
