cmake_minimum_required(VERSION 3.22)
project(drop_and_refill LANGUAGES CXX)

find_package(tsslab 0.1 REQUIRED)

add_executable(drop_and_refill main.cpp drop_and_refill.cpp)
target_link_libraries(drop_and_refill PRIVATE tsslab::core)
