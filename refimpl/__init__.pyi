from .api import bethe_state as bethe_state, eigenstate as eigenstate, evaluate as evaluate
from .api import ground_state as ground_state, regenerate_golden as regenerate_golden
from .balls.exact import Exact as Exact
from .balls.result import Ball as Ball
from .bethe.certificates import load_certificate as load_certificate
from .bethe.eigenstate import Eigenstate as Eigenstate
from .catalogue.quantities.spectrum import Spectrum as Spectrum
from .contours.integrals import contour_integral as contour_integral, torus_integral as torus_integral
from .errors import InvalidInput as InvalidInput, LimitExceeded as LimitExceeded, NotCertified as NotCertified
from .errors import Pole as Pole, RefimplError as RefimplError
from .model.model import Model as Model
from .model.spin_chain import SpinChain as SpinChain
from .model.state import State as State
from .testing.assertion import assert_close as assert_close, compare as compare
from .testing.golden_case import GoldenCase as GoldenCase, golden_cases as golden_cases
from .testing.verdicts import Comparison as Comparison

__version__: str
__all__: list[str]

# From here on, written by .ci/generate.py.
from .functions import theta1 as theta1
from .functions import bracket as bracket
from .functions import r_matrix as r_matrix
from .functions import monodromy as monodromy
from .functions import transfer_matrix as transfer_matrix
from .functions import bethe_vector as bethe_vector
from .functions import bethe_roots as bethe_roots
from .functions import eigenvalue as eigenvalue
from .functions import norm as norm
from .functions import scalar_product as scalar_product
from .functions import form_factor as form_factor
from .functions import spectrum as spectrum
from .functions import transfer_eigenvalues as transfer_eigenvalues
from .functions import partition_function as partition_function
from .functions import partial_scalar_product as partial_scalar_product
from .functions import generating_function as generating_function
from .functions import height_probabilities as height_probabilities
from .functions import two_point as two_point
from .functions import local_height_probabilities as local_height_probabilities
from .functions import height_matrix_element as height_matrix_element
from .functions import master_torus as master_torus
from .functions import infinite_height_probabilities as infinite_height_probabilities
from .functions import infinite_polarisation as infinite_polarisation
from .functions import free_energy as free_energy
from .functions import log_norm as log_norm
from .functions import expectation as expectation
from .functions import transition_weight as transition_weight
from .functions import spin_energy as spin_energy
from .functions import spin_roots as spin_roots
from .functions import spin_momentum as spin_momentum
from .functions import spin_correlation as spin_correlation
from .functions import spin_form_factor as spin_form_factor
from .functions import spin_magnetisation as spin_magnetisation
from .functions import spin_levels as spin_levels
from .functions import spin_thermal as spin_thermal
from .functions import spin_energy_density as spin_energy_density
