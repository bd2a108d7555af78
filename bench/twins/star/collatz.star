def main(n):
    steps = 0
    for x in range(1, n):
        while x != 1:
            x = x // 2 if x % 2 == 0 else 3 * x + 1
            steps += 1
    return steps
