#include "main.h"

static word answer(word n) {
  word count = 0;
  for (word k = 2; k < n; k++) {
    word prime = 1;
    for (word d = 2; d * d <= k; d++) {
      if (k % d == 0) { prime = 0; break; }
    }
    count += prime;
  }
  return count;
}
