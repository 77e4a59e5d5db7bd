from array import array

class Table:
    n_rows: int
    n_columns: int
    def __init__(
        self,
        n_rows: int,
        n_columns: int,
        rows: array[int],
        columns: array[int],
        values: array[float],
        *,
        largest: bool = False,
    ) -> None: ...
    def __len__(self) -> int: ...
    def entries(self, least: float = 0) -> tuple[array[int], array[int], array[float]]: ...
    def margins(self) -> tuple[array[float], array[float]]: ...
    def temper(self, weight: float, power: float) -> None: ...

def add_at(sums: array[float], places: array[int], values: array[float]) -> None: ...
