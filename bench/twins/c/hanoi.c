#include "main.h"

static word moves = 0, load = 0;

static void move(word discs, word source, word target, word spare) {
  if (discs == 0) return;
  move(discs - 1, source, spare, target);
  moves++;
  if (target == 3) load += discs;
  move(discs - 1, spare, target, source);
}

static word answer(word n) {
  move(n, 1, 3, 2);
  return moves + load;
}
