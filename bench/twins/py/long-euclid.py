def main(n):
    three, two, steps = 1, 1, 0
    for _ in range(n):
        three *= 3
        two *= 2
        a, b = three, two + 1
        while b:
            a, b = b, a % b
            steps += 1
    print(steps)


main(int(input()))
