// The calculator's arithmetic, in decimals. It knows nothing of the page.
import Big from "big.js";
import { writeNumber } from "./number";

export type Operator = "+" | "−" | "×" | "÷";
export type Problem = "zero" | "overflow" | "digits";

interface Term {
  /** The first term's operator is a plus that is not shown. */
  operator: Operator;
  negative: boolean;
  /** As typed, with a point for the decimals. It is empty just after an operator. */
  digits: string;
  percent: boolean;
}

// A quotient has far more places than any result. The last are dropped at the
// end, so that 1 ÷ 3 × 3 is 1.
const Exact = Big();
Exact.DP = 120;
const trustedPlaces = 70;

const term = (operator: Operator): Term => ({ operator, negative: false, digits: "", percent: false });
const isFactor = (t: Term | undefined): boolean => t?.operator === "×" || t?.operator === "÷";
const wholeDigits = (number: Big): number => Math.max(number.e + 1, 1);

export class Calculation {
  readonly #limit: number;
  #earlier: Term[] = [];
  #last = term("+");
  /** Whether the only term is a result, which the next digit replaces. */
  #settled = false;
  #atLimit = false;

  constructor(limit: number, start: Big | undefined) {
    this.#limit = limit;
    if (start) this.#settle(start);
  }

  #settle(number: Big): void {
    this.#earlier = [];
    this.#last = { ...term("+"), negative: number.lt(0), digits: writeNumber(number.abs()) };
    this.#settled = true;
  }

  /** Takes a digit, ".", an operator, "%", "sign", "erase", "clear" or "=". */
  press(key: string): void {
    const last = this.#last;
    const wasSettled = this.#settled;
    this.#atLimit = this.#settled = false;
    if (key === "clear" || (wasSettled && /^[\d.]$/.test(key))) {
      this.#earlier = [];
      this.#last = term("+");
    }
    if (/^[\d.]$/.test(key)) this.#type(key);
    else if (/^[+−×÷]$/.test(key)) this.#operate(key as Operator);
    else if (key === "%") last.percent = last.digits !== "";
    else if (key === "sign") last.negative = !last.negative;
    else if (key === "erase") this.#erase();
    else if (key === "=") {
      const result = this.result();
      if (typeof result !== "string") this.#settle(result);
    }
  }

  #type(key: string): void {
    const last = this.#last;
    if (last.percent || (key === "." && last.digits.includes("."))) return;
    if (last.digits.replace(".", "").length >= this.#limit && last.digits !== "0") this.#atLimit = true;
    else if (key === ".") last.digits = `${last.digits || "0"}.`;
    else last.digits = last.digits === "0" ? key : last.digits + key;
  }

  #operate(operator: Operator): void {
    const last = this.#last;
    const isFirst = this.#earlier.length === 0;
    if (last.digits === "" && operator === "−" && (isFirst || isFactor(last))) {
      last.negative = true;
      return;
    }
    if (last.digits !== "" || isFirst) this.#earlier.push({ ...last, digits: last.digits.replace(/\.$/, "") || "0" });
    this.#last = term(operator);
  }

  #erase(): void {
    const last = this.#last;
    if (last.percent) last.percent = false;
    else if (last.digits !== "") last.digits = last.digits.slice(0, -1);
    else if (last.negative) last.negative = false;
    else this.#last = this.#earlier.pop() ?? last;
  }

  /** Whether the last key was a digit too many. */
  get atLimit(): boolean {
    return this.#atLimit;
  }

  /** Writes what has been entered, with each number as format writes it. */
  expression(format: (digits: string) => string): string {
    const parts = [...this.#earlier, this.#last].flatMap((t, i) => [
      i > 0 ? t.operator : "",
      (t.negative ? "-" : "") + format(t.digits) + (t.percent ? "%" : ""),
    ]);
    return parts.filter(Boolean).join(" ") || "0";
  }

  /** Returns the result so far, rounded to the digit limit and to at most the given decimals. */
  result(decimals = Infinity): Big | Problem {
    const exact = this.#evaluate();
    if (!exact) return "zero";
    const rounded = exact.round(Math.max(Math.min(this.#limit - wholeDigits(exact), decimals), 0), Big.roundHalfUp);
    return wholeDigits(rounded) > this.#limit ? "overflow" : rounded;
  }

  // Products come before sums. A percentage that is added or taken away is one
  // of the sum so far, as on a desk calculator: 200 + 10% is 220.
  #evaluate(): Big | undefined {
    const terms = [...this.#earlier, this.#last].filter((t) => t.digits !== "");
    let sum = new Exact(0);
    let product = new Exact(0);
    for (const [i, t] of terms.entries()) {
      const value = new Exact(t.digits).times(t.negative ? -1 : 1).times(t.percent ? "0.01" : 1);
      if (t.operator === "÷" && value.eq(0)) return undefined;
      if (isFactor(t)) {
        product = t.operator === "×" ? product.times(value) : product.div(value);
        continue;
      }
      sum = sum.plus(product);
      const isShare = t.percent && i > 0 && !isFactor(terms[i + 1]);
      product = value.times(isShare ? sum : 1).times(t.operator === "−" ? -1 : 1);
    }
    return sum.plus(product).round(trustedPlaces);
  }
}
