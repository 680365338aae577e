#pragma once

namespace tsslab {

// OpenMP ends the process when it cannot start a thread. This tries first, and throws InputError with the cause and the
// remedy. `in_other_ranks` are threads that other processes on this node will start, which count against the same
// limits.
void require_threads(int threads, int in_other_ranks = 0);

}  // namespace tsslab
