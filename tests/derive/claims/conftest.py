import pytest

import derive


@pytest.fixture(scope="session")
def report():
    return derive.ledger()
