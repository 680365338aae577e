tsslab_add_module(parallel PRIVATE tsslab::graph OpenMP::OpenMP_CXX Threads::Threads)
