def main(n):
    m, total = 10**77 + 1, 0
    for k in range(1, n + 1):
        m += 2
        e, base, power = m - 1, 2, 1
        while e:
            if e & 1:
                power = power * base % m
            base = base * base % m
            e >>= 1
        if power == 1:
            total += k
    print(total)


main(int(input()))
