# Shared by the tests and bench/invariance.
dgcc_part(dgcc_invariance_trials dgcc::dgcc dgcc_test_files)
