def main(n):
    total = 0
    for i in range(1, n + 1):
        for y in range(1, n + 1):
            x = i
            while x != y:
                if x < y:
                    y -= x
                else:
                    x -= y
            total += x
    return total
