function fib(k) {
  return k < 2 ? k : fib(k - 1) + fib(k - 2);
}

function main(n) {
  return fib(n);
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
