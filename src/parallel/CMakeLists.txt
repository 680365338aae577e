tsslab_add_module(parallel PRIVATE OpenMP::OpenMP_CXX Threads::Threads)
