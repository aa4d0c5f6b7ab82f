CREATE TABLE dbo.Absences
(
    EmployeeId int NOT NULL CONSTRAINT FK_Absences_Employee REFERENCES dbo.Employees (Id),
    StartsOn   date NOT NULL,
    EndsOn     date NULL,
    Version    rowversion,
    CONSTRAINT PK_Absences PRIMARY KEY (EmployeeId, StartsOn)
);
GO

CREATE UNIQUE INDEX UX_Absences_Open ON dbo.Absences (EmployeeId) WHERE EndsOn IS NULL;
