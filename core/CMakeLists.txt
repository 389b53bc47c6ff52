keyportal_sources(sources src)
add_library(keyportal_query STATIC ${sources})
add_library(keyportal::query ALIAS keyportal_query)
keyportal_defaults(keyportal_query)
target_include_directories(keyportal_query PUBLIC
                           $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_include_directories(keyportal_query SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
target_link_libraries(keyportal_query PRIVATE fmt::fmt hwy::hwy Threads::Threads)
