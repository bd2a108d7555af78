def main(n):
    total, power = 0, 8
    for p in range(3, n + 1, 2):
        m, s = power - 1, 4
        for _ in range(p - 2):
            s = (s * s + m - 2) % m
        if s == 0:
            total += p
        power *= 4
    print(total)


main(int(input()))
