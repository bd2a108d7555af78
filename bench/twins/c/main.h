// What the C twins share: each defines answer, on 64-bit integers as in the VM.
#include <stdio.h>
#include <stdlib.h>

typedef long long word;

static word answer(word n);

static inline word *zeros(word count) { return calloc(count, sizeof(word)); }

int main(void) {
  word n;
  if (scanf("%lld", &n) != 1) return 1;
  printf("%lld\n", answer(n));
  return 0;
}
