from tests.lightship.study.conftest import fleet

__all__ = ["fleet"]
