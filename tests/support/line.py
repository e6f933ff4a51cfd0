"""The smallest problem, with parts whose every step a test can follow."""

from metaframe import Evaluation


class Line:
    """A position, to be brought near 0."""

    maximize = False

    def evaluate(self, position):
        return Evaluation(abs(position[0]))

    def copy(self, position):
        return list(position)


class Step:
    def __init__(self, log, *sizes):
        self.log, self.sizes = log, sizes

    def candidates(self, problem, position):
        return self.sizes

    def delta(self, problem, position, size):
        return abs(position[0] + size) - abs(position[0])

    def apply(self, problem, position, size):
        self.log.append(size)
        position[0] += size


class At:
    def __init__(self, *positions):
        self.positions = iter(positions)

    def construct(self, run, choose):
        return [next(self.positions)]


class Unchanged:
    def improve(self, solution, run):
        return solution


class Gap:
    def between(self, first, second, run):
        return abs(first[0] - second[0])
