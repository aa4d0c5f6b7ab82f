IF NOT EXISTS (SELECT 1 FROM dbo.Departments)
    INSERT dbo.Departments (Name) VALUES (N'Sales'), (N'Workshop');
