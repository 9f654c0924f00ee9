// The host's side of the tests' own models.

#include "test/models.hpp"

#include "physics/model_of.hpp"
