"""Every way to get one sign of a result wrong."""

from collections import defaultdict
from types import SimpleNamespace

from sympy import Add, Mul, Tuple


def flips(result):
    """Pairs of what was negated and the faulty result, which has what a judge reads.

    Each term is negated in turn, and so is each addend of each sum at any depth. A sum that stands
    in several places, as an abbreviation does, changes in all of them.
    """
    root = result.expr
    rank, parents = _graph(root)

    def faulty(node, changed):
        above, pending = set(), [node]
        while pending:
            fresh = parents[pending.pop()] - above
            above |= fresh
            pending += fresh
        new = {node: changed}
        for one in sorted(above, key=rank.get):
            new[one] = _built(one.func, *(new.get(part, part) for part in one.args))
        return SimpleNamespace(expr=new[root], remainder=result.remainder)

    several = isinstance(root, Tuple)
    for total, terms in zip(root, result.terms, strict=True) if several else [(root, result.terms)]:
        for term in terms:
            if term != 0:
                yield term, faulty(total, _built(Add, total, _built(Mul, -2, term)))
    for node in rank:
        for part in node.args if node.is_Add else ():
            others = (one for one in node.args if one is not part)
            yield part, faulty(node, _built(Add, _built(Mul, -1, part), *others))


def _graph(root):
    """The place of each subexpression, parts first, and the expressions that hold it."""
    rank, parents = {}, defaultdict(set)

    def visit(node):
        if node not in rank:
            for part in node.args:
                visit(part)
                parents[part].add(node)
            rank[node] = len(rank)

    visit(root)
    return rank, parents


def _built(kind, *parts):
    # Left unevaluated, a faulty result shares most of its values with the right one.
    return Tuple(*parts) if kind is Tuple else kind(*parts, evaluate=False)
