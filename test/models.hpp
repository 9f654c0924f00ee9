#pragma once

// Models that only the tests have; see physics/models.hpp.

#include "test/models/dyed_gas.hpp"
