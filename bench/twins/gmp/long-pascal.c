#include <gmp.h>

#include "../c/main.h"

static word answer(word n) {
  mpz_t *row = malloc((n + 1) * sizeof *row);
  for (word j = 0; j <= n; j++) mpz_init_set_ui(row[j], j == 0);
  for (word i = 1; i <= n; i++)
    for (word j = i; j >= 1; j--) mpz_add(row[j], row[j], row[j - 1]);
  return mpz_tdiv_ui(row[n / 2], 1000000007);
}
