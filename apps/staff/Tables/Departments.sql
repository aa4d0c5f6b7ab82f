-- @category organisation
-- @description A part of the company. Its earlier states are kept.
CREATE TABLE dbo.Departments
(
    Id        int IDENTITY CONSTRAINT PK_Departments PRIMARY KEY,
    Name      nvarchar(80) NOT NULL CONSTRAINT UQ_Departments_Name UNIQUE,
    ValidFrom datetime2 GENERATED ALWAYS AS ROW START HIDDEN NOT NULL,
    ValidTo   datetime2 GENERATED ALWAYS AS ROW END HIDDEN NOT NULL,
    PERIOD FOR SYSTEM_TIME (ValidFrom, ValidTo)
)
WITH (SYSTEM_VERSIONING = ON (HISTORY_TABLE = dbo.DepartmentHistory));
