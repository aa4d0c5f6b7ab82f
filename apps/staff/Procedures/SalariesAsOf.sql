CREATE PROCEDURE dbo.SalariesAsOf @Moment datetime2
AS
SELECT Id, FullName, Salary FROM dbo.Employees FOR SYSTEM_TIME AS OF @Moment;
