tsslab_add_module(algorithms PUBLIC tsslab::cascade PRIVATE CaDiCaL::cadical Threads::Threads)
target_include_directories(tsslab_algorithms INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src/old_names>)
