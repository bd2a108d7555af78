def main(n):
    x, total, mask = 1, 0, (1 << 128) - 1
    for _ in range(n):
        x = (x * 47026247687942121848144207491837523525 + 117397592171526113268558934119004209487) & mask
        total += x >> 64
    print(total % 1000000007)


main(int(input()))
