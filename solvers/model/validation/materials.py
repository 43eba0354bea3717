"""Materials and their supplies."""

from solvers.model.problem import Material, Supply
from solvers.model.validation.review import Review, row_name, supply_name


def review_materials(review: Review) -> None:
    review.names("material", [material.id for material in review.problem.materials])
    for position, material in enumerate(review.problem.materials):
        _review_material(review, row_name("material", material.id, position), material)


def _review_material(review: Review, place: str, material: Material) -> None:
    review.quantity(place, "initial", material.initial)
    review.text(place, "unit", material.unit)
    review.info(place, material.info)
    if material.lead_time is not None:
        review.step(place, "lead_time", material.lead_time)
    if material.capacity is not None:
        review.quantity(place, "capacity", material.capacity)
        if any(supply.expires is not None for supply in material.supplies):
            review.errors.append(f"{place}: it cannot have both a capacity and a supply that expires")
        if material.lead_time is not None:
            review.errors.append(f"{place}: it cannot have both a capacity and a lead time")
    for position, supply in enumerate(material.supplies):
        _review_supply(review, supply_name(place, position), supply)


def _review_supply(review: Review, place: str, supply: Supply) -> None:
    is_timed = review.step(place, "time", supply.time)
    review.quantity(place, "quantity", supply.quantity)
    review.info(place, supply.info)
    if supply.expires is None or not review.step(place, "expires", supply.expires):
        return
    if is_timed and supply.expires < supply.time:
        review.errors.append(f"{place}: it expires at {supply.expires}, before it arrives at {supply.time}")
