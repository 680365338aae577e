#pragma once

// Earlier spellings, for code that was written against them.

#include "tsslab/parallel/thread_pool.hpp"

namespace tsslab {

using Crew = ThreadPool;

}  // namespace tsslab
