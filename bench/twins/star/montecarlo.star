def main(n):
    seed, inside = 1, 0
    for _ in range(n):
        seed = seed * 48271 % 2147483647
        x = seed % 10000
        seed = seed * 48271 % 2147483647
        y = seed % 10000
        if x * x + y * y < 100000000:
            inside += 1
    return inside
