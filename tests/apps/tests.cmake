keyportal_add_tests(apps/program keyportal_program)

add_library(stuck_disk MODULE ${CMAKE_CURRENT_LIST_DIR}/cli/stuck_disk.cpp)
keyportal_compile_settings(stuck_disk)
