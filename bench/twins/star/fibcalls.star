def fib(k):
    if k < 2:
        return k
    return fib(k - 1) + fib(k - 2)

def main(n):
    return fib(n)
