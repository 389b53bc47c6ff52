keyportal_add_tests(core/index)
