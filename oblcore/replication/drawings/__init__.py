"""The figures of each article that only draw: a module for each study."""
