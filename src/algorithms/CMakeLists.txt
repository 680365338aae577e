tsslab_add_module(algorithms PUBLIC tsslab::cascade PRIVATE tsslab::formats CaDiCaL::cadical hwy::hwy Threads::Threads)
tsslab_highway_kernel(anneal/order_moves.cpp)
target_include_directories(tsslab_algorithms INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src/old_names>)
