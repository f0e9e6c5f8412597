from fzncc.frontend.module_builder cimport ModuleBuilder
from fzncc.frontend.scanner cimport Scanner
