def main(n):
    crossed, total = [0] * 200001, 0
    for _ in range(n):
        for i in range(2, 200001):
            crossed[i] = 0
        for i in range(2, 200001):
            if crossed[i] == 0:
                total += 1
                for j in range(i * i, 200001, i):
                    crossed[j] = 1
    return total
