def main(n):
    q, r, t, total = 1, 180, 60, 0
    for i in range(2, n + 2):
        u = 3 * (3 * i + 1) * (3 * i + 2)
        digit = (q * (27 * i - 12) + 5 * r) // (5 * t)
        r = 10 * u * (q * (5 * i - 2) + r - digit * t)
        q = 10 * q * i * (2 * i - 1)
        t = t * u
        total = (total * 10 + digit) % 1000000007
    print(total)


main(int(input()))
