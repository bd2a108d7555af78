#include "main.h"

static word answer(word n) {
  word size = 262139, *table = zeros(size);
  word seed = 12345, distinct = 0, probes = 0;
  for (word i = 1; i <= n; i++) {
    seed = (seed * 1103515245 + 12345) & 2147483647;
    word key = (seed >> 10) % 200000 + 1;
    word slot = (key * key + 7) % size;
    while (table[slot] != 0 && table[slot] != key) { slot = (slot + 1) % size; probes++; }
    if (table[slot] == 0) { table[slot] = key; distinct++; }
  }
  return distinct + probes;
}
