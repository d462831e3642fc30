/** Numbers for pairs of integers from -1 up, given out in the order in which the pairs are met. */
export class Pairs {
  readonly left: number[] = [];
  readonly right: number[] = [];
  readonly #numbers = new Map<number, number>();

  get size(): number {
    return this.left.length;
  }

  numberOf(left: number, right: number): number {
    // Cantor's pairing keeps the key a small integer, which a Map hashes fastest, for as long as possible.
    const key = ((left + right + 2) * (left + right + 3)) / 2 + right + 1;
    let number = this.#numbers.get(key);
    if (number === undefined) {
      this.#numbers.set(key, (number = this.size));
      this.left.push(left);
      this.right.push(right);
    }
    return number;
  }
}
