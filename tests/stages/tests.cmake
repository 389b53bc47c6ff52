keyportal_add_tests(stages keyportal_stages Boost::headers hwy::hwy)
set_target_properties(test_stages PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
# Among the longest, so CTest starts it first.
set_tests_properties(stages PROPERTIES COST 100)
