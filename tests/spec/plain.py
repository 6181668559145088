"""The paper's notions once more, on plain sets and by brute force. Nothing here imports `spec`."""

from itertools import combinations, product


def triples(text):
    """Edges on samples named by one hexadecimal digit: "012 01a" is {0, 1, 2} and {0, 1, 10}."""
    return [frozenset(int(digit, 16) for digit in word) for word in text.split()]


def edge(word):
    return triples(word)[0]


def star(petals):
    """Triples that share sample 0 and no other."""
    return [frozenset({0, 2 * i + 1, 2 * i + 2}) for i in range(petals)]


def book(pages):
    """Triples that share samples 0 and 1."""
    return [frozenset({0, 1, i + 2}) for i in range(pages)]


def fan(pairs):
    """Pairs that share sample 0."""
    return [frozenset({0, i + 1}) for i in range(pairs)]


def apart(count, s=3):
    """Disjoint edges."""
    return [frozenset(range(s * i, s * i + s)) for i in range(count)]


def samples_of(edges):
    return {sample for members in edges for sample in members}


def together(edges, *samples):
    """How many edges hold all of these samples."""
    return sum(all(sample in members for sample in samples) for members in edges)


def is_light(members, edges, l2):
    return all(together(edges, *pair) < l2 for pair in combinations(members, 2))


def meet_in(edges, k):
    """Whether k samples are in every edge, and no other sample is in two."""
    counts = [together(edges, sample) for sample in samples_of(edges)]
    return len(edges) < 2 or (counts.count(len(edges)) == k and set(counts) <= {1, len(edges)})


def largest(edges, k):
    """The size of a largest (s, k) configuration, over every subset of the edges."""
    sizes = range(len(edges) + 1)
    return max(size for size in sizes if any(meet_in(some, k) for some in combinations(edges, size)))


def linked(first, second, edges):
    """Whether some edge meets both of these."""
    return any(set(first) & set(bridge) and set(second) & set(bridge) for bridge in edges)


def positive_rows(rows, samples):
    return {index for index, row in enumerate(rows) if any(row[sample] for sample in samples)}


def spelled(items, defectives):
    """The position that one pool per bit reads: the bitwise or of the positions with a defective."""
    position = 0
    for index, item in enumerate(items):
        if set(item) & set(defectives):
            position |= index
    return position


def completions(rows, weight, s, w1, w):
    """Of all s-tuples of columns, how many complete the first w1 rows to the first w, and of how many."""
    columns = list(combinations(range(rows), weight))
    unions = [set(range(w1)).union(*chosen) for chosen in product(columns, repeat=s)]
    return unions.count(set(range(w))), len(unions)
