#include "main.h"

static word place(word row, word size, word *cols, word *ups, word *downs) {
  if (row == size) return 1;
  word found = 0;
  for (word c = 0; c < size; c++) {
    if (cols[c] == 0 && ups[row + c] == 0 && downs[row - c + size] == 0) {
      cols[c] = 1; ups[row + c] = 1; downs[row - c + size] = 1;
      found += place(row + 1, size, cols, ups, downs);
      cols[c] = 0; ups[row + c] = 0; downs[row - c + size] = 0;
    }
  }
  return found;
}

static word answer(word n) {
  return place(0, n, zeros(n), zeros(2 * n), zeros(2 * n));
}
