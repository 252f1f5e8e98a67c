// Forwarding header: programs written against releases 1.0 and 1.1 may include this path.
#include "solver/solve.h"
