"""One function for each quantity that declares what it returns."""

from .api import function_of
from .catalogue import CATALOGUE

globals().update({name: function_of(quantity) for name, quantity in CATALOGUE.items() if quantity.returns})
