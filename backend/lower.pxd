from fzncc.backend.program_tables cimport ProgramTables
from fzncc.backend.values cimport Values
from fzncc.backend.violations cimport Violations
from fzncc.ir.compiled cimport *
