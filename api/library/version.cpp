#include "dgcc/dgcc.h"

namespace dgcc {

std::string version() { return DGCC_VERSION; }

}  // namespace dgcc
