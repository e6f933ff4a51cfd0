"""Load trains from stockpiles, within each train's grade limits, at the least cost."""

import numpy as np

from metaframe import read_toml
from metaframe.model import Integers, Model


def columns(rows, *keys):
    return [np.array([row[key] for row in rows]) for key in keys]


def read(path):
    data = read_toml(path)
    stock, price, iron, silica = columns(data["piles"], "wagons", "cost", "iron", "silica")
    wagons, min_iron, max_silica = columns(data["trains"], "wagons", "min_iron", "max_silica")
    trains, piles = len(wagons), len(stock)
    table = Integers((trains, piles), low=0, high=wagons[:, None])
    model = Model(loads=table, trains=trains, piles=piles)

    @model.minimize
    def cost(loads):
        return (loads * price).sum()

    @model.limit(at_least=wagons, at_most=wagons)
    def train_wagons(loads):
        return loads.sum(axis=1)

    @model.limit(at_most=stock)
    def pile_wagons(loads):
        return loads.sum(axis=0)

    @model.limit(at_least=min_iron)
    def train_iron(loads):
        return loads @ iron / wagons

    @model.limit(at_most=max_silica)
    def train_silica(loads):
        return loads @ silica / wagons

    return model
