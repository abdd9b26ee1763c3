"""Picks the leanest model that states a shop."""

from .cp_factory import FactoryModel
from .cp_model import ShopModel
from .cp_workers import WorkersModel
from .shop import Schedule, Shop


def model_of(shop: Shop, hint: Schedule, horizon: int) -> ShopModel:
    return (ShopModel if shop.is_plain else WorkersModel if shop.workers else FactoryModel)(shop, hint, horizon)
