/** Hides the password in a string literal that holds a connection string or a URL. */
export function maskPasswords(literal: string): string {
  return literal
    .replace(
      /\b(password|pwd)(\s*=\s*)(?:''.*?''|"[^"]*"|\{[^}]*\}|[^\s;']+)/gi,
      '$1$2***',
    )
    .replace(/(:\/\/[^\s:/@]*:)[^\s@']+@/g, '$1***@');
}
