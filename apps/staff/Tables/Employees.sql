-- @category organisation
-- @description Someone on the payroll. Earlier salaries and postings are kept.
CREATE TABLE dbo.Employees
(
    Id           int IDENTITY CONSTRAINT PK_Employees PRIMARY KEY,
    DepartmentId int NOT NULL CONSTRAINT FK_Employees_Department REFERENCES dbo.Departments (Id),
    ManagerId    int NULL CONSTRAINT FK_Employees_Manager REFERENCES dbo.Employees (Id),
    FirstName    nvarchar(60) NOT NULL,
    LastName     nvarchar(60) NOT NULL,
    FullName     AS FirstName + N' ' + LastName,
    Contract     varchar(10) NOT NULL CONSTRAINT CK_Employees_Contract CHECK (Contract IN ('permanent', 'temporary')),
    Salary       decimal(10, 2) NOT NULL, -- @description For a year, before tax.
    ValidFrom    datetime2 GENERATED ALWAYS AS ROW START NOT NULL,
    ValidTo      datetime2 GENERATED ALWAYS AS ROW END NOT NULL,
    PERIOD FOR SYSTEM_TIME (ValidFrom, ValidTo)
)
WITH (SYSTEM_VERSIONING = ON (HISTORY_TABLE = dbo.EmployeeHistory));
