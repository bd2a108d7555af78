def main(n):
    row = [1] + [0] * n
    for i in range(1, n + 1):
        for j in range(i, 0, -1):
            row[j] += row[j - 1]
    print(row[n // 2] % 1000000007)


main(int(input()))
