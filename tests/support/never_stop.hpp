#pragma once

namespace tsslab::testing {

inline bool never_stop() { return false; }

}  // namespace tsslab::testing
