def main(n):
    f = 1
    for i in range(2, n + 1):
        f *= i
    total = 0
    while f > 0:
        f, chunk = divmod(f, 1000000000)
        while chunk > 0:
            total += chunk % 10
            chunk //= 10
    print(total)


main(int(input()))
