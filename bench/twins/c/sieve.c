#include "main.h"

static word answer(word n) {
  word *crossed = zeros(200001);
  word total = 0;
  for (word round = 1; round <= n; round++) {
    for (word i = 2; i <= 200000; i++) crossed[i] = 0;
    for (word i = 2; i <= 200000; i++) {
      if (crossed[i] == 0) {
        total++;
        for (word j = i * i; j <= 200000; j += i) crossed[j] = 1;
      }
    }
  }
  return total;
}
