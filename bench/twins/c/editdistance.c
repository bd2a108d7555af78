#include "main.h"

static word answer(word n) {
  word *s = zeros(n), *t = zeros(n), *row = zeros(n + 1);
  word seed = 7;
  for (word i = 0; i < n; i++) {
    seed = seed * 75 % 65537; s[i] = seed % 4;
    seed = seed * 75 % 65537; t[i] = seed % 4;
  }
  for (word j = 0; j <= n; j++) row[j] = j;
  for (word i = 1; i <= n; i++) {
    word diagonal = row[0];
    row[0] = i;
    for (word j = 1; j <= n; j++) {
      word best = diagonal;
      if (s[i - 1] != t[j - 1]) best++;
      diagonal = row[j];
      if (diagonal + 1 < best) best = diagonal + 1;
      if (row[j - 1] + 1 < best) best = row[j - 1] + 1;
      row[j] = best;
    }
  }
  return row[n];
}
