keyportal_add_tests(core/read BZip2::BZip2 LibLZMA::LibLZMA Threads::Threads ZLIB::ZLIB)
set_target_properties(test_core_read PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
