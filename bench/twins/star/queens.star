def place(row, size, cols, ups, downs):
    if row == size:
        return 1
    found = 0
    for c in range(size):
        if cols[c] == 0 and ups[row + c] == 0 and downs[row - c + size] == 0:
            cols[c] = 1
            ups[row + c] = 1
            downs[row - c + size] = 1
            found += place(row + 1, size, cols, ups, downs)
            cols[c] = 0
            ups[row + c] = 0
            downs[row - c + size] = 0
    return found

def main(n):
    return place(0, n, [0] * n, [0] * (2 * n), [0] * (2 * n))
