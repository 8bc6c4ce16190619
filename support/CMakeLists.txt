dgcc_part(dgcc_support)
