def main(n):
    count = 0
    for k in range(2, n):
        d, prime = 2, 1
        while d * d <= k:
            if k % d == 0:
                prime = 0
                break
            d += 1
        count += prime
    return count
