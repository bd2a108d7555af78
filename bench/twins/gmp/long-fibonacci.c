#include <gmp.h>

#include "../c/main.h"

static word answer(word n) {
  mpz_t a, b;
  mpz_init(a), mpz_init_set_ui(b, 1);
  for (word i = 0; i < n; i++) mpz_add(a, a, b), mpz_swap(a, b);
  return mpz_tdiv_ui(a, 1000000007);
}
